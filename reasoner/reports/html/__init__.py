"""The report to hand over: one HTML file that needs nothing else."""
