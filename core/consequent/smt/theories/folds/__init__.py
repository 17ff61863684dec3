"""Abstraction functions over data types: content, bag, size, height and the like.

This is section 4 of Jacobs and Kuncak, "On Complete Reasoning about Axiomatic Specifications",
which builds on Suter, Dotta and Kuncak, "Decision Procedures for Algebraic Data Types with
Abstractions".
"""
