"""Simulated mirrors and labs that share no optics with Sunconic, to check its uncertainties."""
