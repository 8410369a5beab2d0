import os
import sys

print("venv:", os.path.basename(sys.prefix))
print("database:", os.environ["DATABASE_URL"])
