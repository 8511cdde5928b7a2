"""Warnings for the slips of a hand that leave a model sound, and make it look safer than it is."""
