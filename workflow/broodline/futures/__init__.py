"""Simulated futures: scenarios, the draws that they start from, and the driver that carries them forward."""
