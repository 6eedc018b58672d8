"""What a reader sees and prints: all of it is the template's, or harmless, or reported."""
