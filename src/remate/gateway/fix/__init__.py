"""FIX 4.4 on the wire: tags, the dictionary, and the compiled reader and writer."""
