"""Small services that every layer uses: argument checks, memory, files and text."""

OFFERS = [
    "arguments",
    "display",
    "extras",
    "files",
    "former_names",
    "iterating",
    "memory",
    "plain",
    "pointed",
    "progress",
    "scanner",
    "steps",
    "subsets",
    "text",
    "workers",
    "working",
]
