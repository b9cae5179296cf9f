"""The command line: `main` dispatches to one module per command, each with `configure` and `execute`."""
