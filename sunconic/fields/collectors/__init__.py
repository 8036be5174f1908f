"""The geometry of each kind of collector: from the sun's direction to the mirror's angles."""
