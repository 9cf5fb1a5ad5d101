A=5$
B="a$ b$"
