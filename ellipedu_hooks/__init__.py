"""What Jupyter's server and pytest load once ellipedu is installed.

They load it at every start, for any project. So it stands apart from `ellipedu`, whose import
brings in SciPy.
"""
