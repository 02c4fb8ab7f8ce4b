"""What pages are shown. Reading a panel changes nothing that the journal would have to hold."""
