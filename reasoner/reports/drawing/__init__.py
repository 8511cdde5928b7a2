"""Pictures: a tree or an architecture becomes pages of shapes, which every format then draws."""
