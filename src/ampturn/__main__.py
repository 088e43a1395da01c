from ampturn.ied.cli.main import main

main()
