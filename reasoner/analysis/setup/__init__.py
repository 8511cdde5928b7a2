"""What every question starts from: a loaded model, and that model under the user's options."""
