CREATE TABLE "Product" (
  "id" TEXT PRIMARY KEY,
  "name" TEXT NOT NULL,
  "pack" TEXT NOT NULL,
  "cents" INTEGER NOT NULL,
  "stock" INTEGER NOT NULL,
  "restricted" BOOLEAN NOT NULL DEFAULT false
);

CREATE TABLE "Order" (
  "id" SERIAL PRIMARY KEY,
  "customerId" TEXT NOT NULL,
  "cents" INTEGER NOT NULL,
  "pickupAt" TIMESTAMP(3)
);

CREATE TABLE "OrderLine" (
  "orderId" INTEGER NOT NULL REFERENCES "Order" ON DELETE RESTRICT ON UPDATE CASCADE,
  "productId" TEXT NOT NULL REFERENCES "Product" ON DELETE RESTRICT ON UPDATE CASCADE,
  "quantity" INTEGER NOT NULL,
  "cents" INTEGER NOT NULL,
  PRIMARY KEY ("orderId", "productId")
);

CREATE TYPE "PaymentState" AS ENUM ('open', 'succeeded', 'failed');

CREATE TABLE "Payment" (
  "effectId" TEXT PRIMARY KEY,
  "orderId" INTEGER NOT NULL REFERENCES "Order" ON DELETE RESTRICT ON UPDATE CASCADE,
  "state" "PaymentState" NOT NULL DEFAULT 'open'
);

CREATE INDEX "Payment_orderId_idx" ON "Payment" ("orderId");
