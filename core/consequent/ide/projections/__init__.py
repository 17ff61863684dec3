"""Why a proof about lists goes through, in the manner of Figures 3 and 7 of Wies, Muñoz and
Kuncak, "On Deciding Functional Lists with Sublist Sets".

The negated obligation has a side about lists, and a side about sets and numbers. They share only
σ(x), the suffixes of a list, and τ(x), its content. Each side is projected onto those, and the two
projections contradict each other. It is understood that no σ is empty.
"""
