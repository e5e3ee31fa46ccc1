"""The physical layers below the scheduler. `interface` is the contract between the two."""
