"""The members' side. It knows the exchange only through its sockets."""
