"""Bijections: what they claim, and how they are checked, proved and grown."""
