from fieldlog.cli import main

main(prog_name="fieldlog")
