"""Small services that every layer uses: argument checks, memory, files and text."""
