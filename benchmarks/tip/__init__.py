"""The inductive problems of TIP, as a benchmark."""
