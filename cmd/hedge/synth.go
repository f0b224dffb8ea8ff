package main

type synthCommands struct{}
