from rate_cli.cli.app import main

main()
