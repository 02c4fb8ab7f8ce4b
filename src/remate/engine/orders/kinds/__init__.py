"""Each type of order (5.029) in its own module; `table` lists them."""
