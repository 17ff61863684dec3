"""Why a verdict is what it is: projections, pictures, traces and fixes."""
