"""The PDF report and the sheets of the labs."""
