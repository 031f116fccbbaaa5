console.log(`The server would connect to ${process.env.DB_HOST}.`);
