from scam.cli import main

main()
