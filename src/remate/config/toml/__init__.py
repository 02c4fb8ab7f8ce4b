"""Reading a TOML file into Structs, with a message that gives the place and the mend of each fault."""
