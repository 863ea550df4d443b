return require("hypercover").load("itself.lua")
