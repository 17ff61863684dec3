"""Lists with suffixes, contents and sizes.

This decides the logic FLS² of Wies, Muñoz and Kuncak, "On Deciding Functional Lists with Sublist
Sets". The paper lists the possible trees of shared tails; here arithmetic encodes the tree.
"""
