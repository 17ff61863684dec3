"""Trigger matching: finding the terms at which to instantiate an axiom, a fact or a `forall`.

A match only suggests arguments. The instance is then evaluated like any other code, so a wrong or
a missing match can cost a proof, but never make a false one.
"""
