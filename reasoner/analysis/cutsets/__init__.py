"""The minimal cut sets of a top event, and the requirements that are judged on them."""
