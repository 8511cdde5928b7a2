"""Warnings about loops, demands, modes and stores, which depend on the question that is asked."""
