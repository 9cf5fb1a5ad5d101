A=a'b c'"d e"'it'\''s'
