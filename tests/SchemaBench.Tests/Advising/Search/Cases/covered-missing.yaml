description: Some orders have no coupon, beside a query that plainly needs an index.
data:
  orders:
    count: 40000
    fields:
      shop: &shop { int: [1, 10] }
      customer: &customer { int: [1, 8000] }
      coupon: { oneOf: [SPRING, SUMMER, VIP, STAFF], missingRate: 0.3 }
      note: { fake: lorem.paragraph }
operations:
  coupons-of-shop: { perDay: 1000, parameters: { shop: *shop } }
  orders-of-customer: { perDay: 50000, parameters: { customer: *customer } }
designs:
  current:
    collections:
      orders: { from: orders, indexes: ["{ shop: 1 }"] }
    operations:
      coupons-of-shop: |
        db.orders.distinct("coupon", { shop: params.shop })
      orders-of-customer: |
        db.orders.find({ customer: params.customer })
