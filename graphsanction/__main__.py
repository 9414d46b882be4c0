from graphsanction.cli.main import main

main()
