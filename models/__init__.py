"""Example and specimen models, installed as scam.models."""
