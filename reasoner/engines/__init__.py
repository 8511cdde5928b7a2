"""Cut sets and probabilities of a circuit, by clingo or by decision diagrams.

Events are numbers here. Both engines work on the reduced circuit, and both give a `Family`.
"""
