"""Does the spawner-recruit analysis tell the truth about data simulated with a known answer?"""
