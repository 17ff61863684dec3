- id: consequent
  name: Check contracts and lemmas
  description: Runs `consequent check` when a Scala file or a consequent.toml has changed.
  language: python
  entry: consequent check --tracked-only
  # Folders, not the changed files: an edit can break a proof in a file that imports it, and most
  # Scala files are not spec files. The cache makes what is unchanged quick.
  args: [.]
  pass_filenames: false
  files: (\.scala|(^|/)consequent\.toml)$
