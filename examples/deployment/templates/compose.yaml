services:
  shop:
    image: shop:latest
    mem_limit: @memory@m
    environment:
      DB_PASSWORD: "@dbPassword@"
      DB_URL: "postgres://shop:@dbPassword|url@@db/shop"
