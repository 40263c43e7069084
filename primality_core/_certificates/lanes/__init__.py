"""Arithmetic that is alike for many numbers, as programs for the kernel's residue machine."""
