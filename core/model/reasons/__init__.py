"""Why a visit is not in the plan. Each reason is a type with its facts, and `str` gives its sentence.

A project file knows a reason by the name of its class and of its fields, so those must not change.
"""
