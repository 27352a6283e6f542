"""Assessment → JSON, SVG, HTML and PDF. Templates lay out; these modules choose words and digits."""
