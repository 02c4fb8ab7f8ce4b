from remate.cli.main import main

main(prog_name="remate")
