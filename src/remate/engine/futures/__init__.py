"""MexDer's stock futures: their series and settlement prices."""
