from isokin.cli import main

main()
