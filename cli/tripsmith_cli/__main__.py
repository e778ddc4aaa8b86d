from tripsmith_cli.main import main

main(prog_name="tripsmith")
