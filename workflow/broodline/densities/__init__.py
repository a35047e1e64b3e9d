"""Priors, likelihoods and integrals that several families use."""
