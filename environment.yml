# conda env create -f environment.yml && conda activate ellipedu && ellipedu lab
name: ellipedu
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - anywidget>=0.9.21
  - ipywidgets>=7.7.1
  - jupyterlab>=4.4
  - matplotlib>=3.10
  - nbval
  - numpy>=2.0
  - scipy>=1.15
  - sympy>=1.14
  - pip
  - pip:
      - .
