"""The step engine: steps, patterns, received messages, default handlers, timers and the trace.

It knows no radio. `core` holds the state of one test item, and a step is a function of that state.
Each part of the state is a class that changes its own fields; other modules call its methods.
"""
