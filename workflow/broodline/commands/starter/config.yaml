# The studies to run: files in config/studies/, without ".yaml".
studies: [my_stock]
engine: auto     # CmdStan if it is installed, else the embedded engine
seed: 1
offline: false   # true: never use the network
