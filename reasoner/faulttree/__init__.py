"""The rules turn a system into gates, which become a circuit and then a fault tree."""
