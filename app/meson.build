subdir('station')
