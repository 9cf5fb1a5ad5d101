A=a\ b\;\n
