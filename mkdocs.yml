site_name: petrasp
site_description: Petri net synthesis, with reasons that can be checked and rules that are proved
use_directory_urls: false  # so that the site also opens from a folder
exclude_docs: "*.py"
theme:
  name: readthedocs
  highlightjs: false  # it would be loaded from the web

nav:
  - index.md
  - Learning:
      - Primer: primer.md
      - From a conjecture to its proof: tutorial.md
  - Tasks:
      - Get a net: synthesis.md
      - Get a readable net: splitting.md
      - Match less closely: languages.md
      - Learn why there is no net: explanations.md
      - Verify and classify: verify.md
      - Draw: pictures.md
      - Write a rule or a class: rules.md
      - Test a claim: workbench.md
      - Prove a claim: proofs.md
      - Discover rules: beyond.md
  - Reference:
      - Classes: classes.md
      - Formats: formats.md
      - Python: python.md
  - Background:
      - Atlas of the classes: atlas.md
      - The paper's claims: claims.md
      - Corrections: corrections.md
      - Design: design.md
      - Benchmarks: benchmarks.md

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            docstring_style: numpy
            docstring_section_style: list
            # The second pattern hides members that only petrasp itself uses.
            filters: ["!^_", "!^(target|widest|constants|of|proved_by|refuted_by|left_open|exceeded|with_silent_apart)$"]
            extensions: [docs/shared_parameters.py]
            heading_level: 3
            members_order: source
            separate_signature: true
            show_attribute_values: false
            show_bases: false
            show_if_no_docstring: true
            show_labels: false
            show_root_full_path: false
            show_root_heading: true
            show_signature_annotations: true
            show_source: false
