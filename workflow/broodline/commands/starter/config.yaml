# The studies to run: files in config/studies/, without ".yaml".
studies: [my_stock]
engine: auto     # the embedded engine if it is installed, else CmdStan
seed: 1
offline: false   # true: never use the network
