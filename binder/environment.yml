# repo2docker reads this file, not the one at the root. pip runs in this folder.
# Jupyter stays as Binder's image has it: its `notebook` accepts only its own JupyterLab.
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - -c constraints.txt
      - ipykernel  # the image's 7.0.1 can leave Run All waiting on an idle kernel
      - ..
