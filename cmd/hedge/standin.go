package main

type standinCommands struct{}
