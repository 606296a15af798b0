"""What Samples/Program.cs put into its files."""

AWKWARD_NAME = "=<b>\"é\" & 'x', </script>"
