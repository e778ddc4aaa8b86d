"""The methods of Hendrawan, Baizal and Wulandari's paper. docs/method.md maps it to these files."""
