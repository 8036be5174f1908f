"""The child process that reads a workbook from standard input, and prints its sheets as JSON.

calamine reads the values. It passes over number formats, formulas and hidden rows, so a module for
each kind of file adds those. Imports are relative and none leaves this folder, so that the process
starts in a few hundredths of a second.
"""
