package main

type deployCommands struct{}
