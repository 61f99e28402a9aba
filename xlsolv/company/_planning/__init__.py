"""The business plan: the insurer is aged year by year, and closed at the end of each year."""
