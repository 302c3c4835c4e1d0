from mms.cli import main

main()
