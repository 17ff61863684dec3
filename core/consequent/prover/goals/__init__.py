"""The things that `prove` can be asked.

| Goal | Module | Says |
| --- | --- | --- |
| `Formula` | `base` | a formula that the caller writes in the solver's terms is valid |
| `RunGoal` | `runs` | something holds of every run of an obligation's function |
| `CheckGoal` | `checks` | no run fails first at an obligation's target |
"""
