"""Still-water shear force and bending moment, the loads on her holds and decks, and the view from her bridge."""
